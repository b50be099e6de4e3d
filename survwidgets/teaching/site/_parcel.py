"""What a lesson's kernel sends with a guide or a question, besides its HTML."""

import json
from dataclasses import asdict, dataclass, field

PARCEL = "application/x-survwidgets-site"


@dataclass
class Parcel:
    # Each is JSON, by its name.
    recordings: dict[str, str] = field(default_factory=dict)
    # What a learner can complete: "task", "prediction" or "exercise", with its name.
    work: list[tuple[str, str]] = field(default_factory=list)

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    def add(self, text: str) -> None:
        other = json.loads(text)
        self.recordings |= other["recordings"]
        self.work += [item for item in map(tuple, other["work"]) if item not in self.work]
