"""The column of statuses or of causes that goes with the time."""

from ..values import vocabulary as words
from ..values.vocabulary import HINTED, LIKELY, PLAIN, SILENT
from .candidates import pairs_among, rank, statuses_in, times_in
from .draft import Draft
from .field import Field


def choose_status(draft: Draft, role: str) -> None:
    time = draft["time"]
    if not draft.is_open(role):
        return
    every, times = statuses_in(draft, role), times_in(draft)
    question = f"Which column says {'how' if role == 'cause' else 'whether'} each item failed?"
    own = [pair.status for pair in pairs_among([time], every)] if time else []
    elsewhere = {pair.status for pair in pairs_among([f for f in times if f is not time], every)}
    found = own + [f for f in every if f not in elsewhere and f not in own]
    if time is not None and _shows_censoring(time):
        # Then there need be no status, so a flag that says something else is a covariate.
        found = [f for f in found if rank(f, role) >= HINTED or _follows_gaps(f, time)]
        every = found
    if not (plausible := [f for f in [*found, *every] if rank(f, role) >= SILENT]):
        return
    best = plausible[0]
    if time is not None and rank(best, role) == SILENT:
        # Among equals, a status tends to follow its time.
        after = draft.fields[draft.fields.index(time) + 1 :]
        best = next((f for f in after[:1] if f in found and f.is_flag and not rank(f, role)), best)
    if own and role != "cause":
        certain = len(own) == 1
    else:
        certain = best in found and _stands_out(draft, best, found, role)
        certain = certain and (time is None or not _of_another_endpoint(time, best, times))
    draft.choose(role, best, ask="" if certain else question, among=[*found, *every])


def _shows_censoring(time: Field) -> bool:
    return time.has_plus_signs or (time.is_dated and bool(time.gaps.any()))


def _follows_gaps(status: Field, time: Field) -> bool:
    return time.is_dated and status.is_flag and len(set(status.sample.codes[time.gaps])) == 1


def _stands_out(draft: Draft, best: Field, found: list[Field], role: str) -> bool:
    level, others = rank(best, role), [field for field in found if field is not best]
    if role == "cause" and best.name.has(words.CAUSE):
        others = [field for field in others if field.name.has(words.CAUSE) or field.is_flag]
    if level >= LIKELY:
        least = LIKELY if level == PLAIN else HINTED
        return not any(rank(field, role) >= least for field in others)
    # As the only flag in a table of covariates, "diabetes" is still no status.
    is_named = best.name.of_endpoint or best.name.has(words.OUTCOME)
    if is_named and best.is_flag:
        others = [field for field in others if field.is_flag or rank(field, role) >= HINTED]
    if any(rank(field, role) >= SILENT for field in others):
        return False
    if best.name.has(words.FAILURES):
        return False
    time = draft["time"]
    if time is not None and time.is_dated and time.gaps.any() and not best.tells(time.gaps):
        return False
    return is_named or (best.is_flag and not draft.unexplained(best))


def _of_another_endpoint(time: Field, status: Field, times: list[Field]) -> bool:
    ours, theirs = time.name, status.name
    if ours.as_time < HINTED or (time.is_dated and not ours.of_endpoint):
        return False
    if not ours.stem and ours.has({"survival", "surv"}) and theirs.of_endpoint:
        # A survival time ends in death, whatever came before.
        return not theirs.of_the_end
    if ours.stem and theirs.stem and ours.stem != theirs.stem and not ours.has(words.LAST):
        return theirs.as_status >= HINTED and (ours.of_endpoint or not theirs.of_the_end)
    return any(other.name.as_time > ours.as_time for other in times) and bool(ours.stem)
