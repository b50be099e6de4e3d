"""Times `survwidgets report` on a simulated class, in a zip such as Moodle exports.

python scripts/time_report.py 1000                   every learner has tried everything
python scripts/time_report.py 30 --lessons 5 --drop-out 0.1 --keep DIR
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

from survwidgets.teaching.authoring._folders import BUNDLED, QUESTIONS, lesson_folders
from survwidgets.teaching.authoring._questions_file import QuestionsFile, now
from survwidgets.teaching.authoring._workbook import Entry
from survwidgets.teaching.progress._format import Place, Record, Work, encode


def attempt(file: QuestionsFile, entry: Entry, right: bool, rng: random.Random) -> str:
    details = entry.details
    if "options" in details:
        return rng.choice([text for text, holds, _ in file.options(details) if holds == right])
    if entry.kind == "number":
        answer = now(details["answer"])
        wrong = [now(value) for value, _ in details["mistakes"]] + [answer * rng.uniform(1.1, 3)]
        return f"{answer if right else rng.choice(wrong):.{rng.choice([3, 4, 6])}g}"
    if entry.kind == "exercise":
        return f"sw.Explorer(n={rng.randrange(10, 200, 10)})"
    if rng.random() < 0.4:
        return f"by hand: {rng.randrange(1, 7)}/7"
    return f"def f(time, event, t):\n    return np.mean(time > t) * {rng.randrange(40)}\n"


def simulate(files: list[QuestionsFile], drop_out: float, rng: random.Random) -> Work:
    work = Work()
    for file in files:
        when = (datetime(2026, 1, 5, tzinfo=UTC) + timedelta(rng.uniform(0, 60))).isoformat()
        for key, entry in file.questions.items():
            ease = random.Random(key).uniform(0.2, 0.95)
            tries = [rng.random() < ease for _ in range(1 if entry.kind == "prediction" else 2)]
            attempts, right = 1 if tries[0] else len(tries), any(tries)
            if rng.random() >= drop_out:
                answer = attempt(file, entry, right, rng)
                work.answers[key] = Record(answer=answer, right=right, attempts=attempts, time=when)
        for name, plan in file.guides.items():
            tasks = range(1, 1 + sum(entry.kind == "task" for entry in plan.entries))
            done = [f"task {n}" for n in tasks if rng.random() >= drop_out]
            place = Place(step="task 1", done=done, state={"n": 50}, time=when)
            work.guides[f"{file.name}/{name}"] = place
        if rng.random() < drop_out:
            break
    return work


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("learners", type=int)
    parser.add_argument("--lessons", type=int, help="how many lessons they have reached")
    parser.add_argument("--drop-out", type=float, default=0, help="the chance of skipping work")
    parser.add_argument("--keep", type=Path, help="a folder for the zip and the report")
    options, rng = parser.parse_args(), random.Random(1)
    files = [QuestionsFile(f / QUESTIONS) for f in lesson_folders(BUNDLED)[: options.lessons]]
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(folder / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for n in range(1, options.learners + 1):
                name = f"learner {n}_{100 + n}_assignsubmission_file_/survwidgets-progress.json"
                archive.writestr(name, encode(simulate(files, options.drop_out, rng)))
            size = sum(member.file_size for member in archive.infolist())
        command = ["-m", "survwidgets", "report", str(folder / "class.zip"), "--out", str(folder)]
        start = time.perf_counter()
        subprocess.run([sys.executable, *command], check=True)
        waited, used = time.perf_counter() - start, sum(os.times()[2:4])
        print(f"{waited:.1f} s ({used:.1f} s of CPU) for {size / 1e6:.1f} MB of progress files")
        for path in sorted(folder.glob("class-report.*")):
            print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
