"""Which columns are certain, and which must be asked about."""

from io import StringIO

import numpy as np
import pandas as pd
import pytest

from survwidgets.data import read_lifetimes, read_table

CELLS = {
    "t": "14 52 33 60 8 45",
    "u": "20 71 33 64 30 90",
    "n": "49 55 61 44 58 67",
    "e": "1 0 1 0 1 1",
    "f": "0 0 1 1 0 1",
    "w": "dead alive dead alive dead dead",
    "k": "3 1 4 9 2 2",
    "g": "a b a b a b",
    "i": "1 2 3 4 5 6",
    "0": "0 4 0 10 0 20",
    "5": "5 4 9 10 2 20",
    "d": "9 48 24 50 6 25",
    "x": "640 -- 910 -- 1200 70",
    "S": "44000 44031 44100 44210 44220 44300",
    "E": "44120 44431 44350 44275 44600 44301",
    "s": "21000 21031 21100 21210 21220 21300",
    "z": "21120 21431 21350 21275 21600 21301",
    "A": "2020-01-01 2020-02-01 2020-03-01 2020-04-01 2020-05-01 2020-06-01",
    "B": "2021-01-05 2020-12-01 2020-03-09 2022-04-01 2020-07-01 2021-06-01",
    "C": "2021-01-05 NA 2020-03-09 NA 2020-07-01 2021-06-01",
    "b": "1950-01-01 1961-02-01 1944-03-01 1970-04-01 1952-05-01 1948-06-01",
    "p": "6 7+ 9 10+ 11 13",
    "q": "1 2 3+ 5 NA NA",
    "l": "1 NA 0 NA 1 NA",
    "r": "NA 1 NA 0 NA 1",
    "o": "OS OS OS PFS PFS PFS",
    "v": "7 7 8 8 9 9",
    "y": "30 30 41 41 12 12",
}


def table(columns, order=None):
    """From "name:kind" for each column, where the kinds are the keys of CELLS."""
    named = [column.rsplit(":", 1) for column in columns.split(",")]
    frame = pd.DataFrame({name: CELLS[kind].split() for name, kind in named})
    return read_table(StringIO(frame.iloc[:, order or slice(None)].to_csv(index=False)))


def in_words(guess):
    return ",".join(f"{r}={'+'.join(n) if isinstance(n, tuple) else n}" for r, n in guess.items())


CERTAIN = {
    # Plainly named.
    "age:n,sex:f,time:t,status:e": "time=time,event=status,group=sex",
    "rownames:i,futime:t,fustat:e,resid:f": "time=futime,event=fustat",
    "T:t,E:e,karno:n": "time=T,event=E",
    "timeWeeks:t,delta:e,stage:f": "time=timeWeeks,event=delta",
    "diagtime:u,time:t,relapse:f,status:e": "time=time,event=status",
    "Alter:n,Überlebenszeit (Tage):t,Tod:e": "time=Überlebenszeit (Tage),event=Tod",
    "Durée:t,Décès:e,Poids:n": "time=Durée,event=Décès",
    "Tiempo:t,Estado:e,Edad:n": "time=Tiempo,event=Estado",
    "Follow-up (months):t,Vital status:w,bmi:n": "time=Follow-up (months),event=Vital status",
    "Survival time:t,DEATH_EVENT:e,smoking:f": "time=Survival time,event=DEATH_EVENT",
    "days:t,year:n,failed:e": "time=days,event=failed",
    "Time to failure:t,Status:e,load:n": "time=Time to failure,event=Status",
    "duration:t,observed:e,score:n": "time=duration,event=observed",
    "AGE:n,TRTP:g,AVAL:t,STARTDT:A,ADT:B,CNSR:e": "time=AVAL,event=CNSR,group=TRTP",
    "time:t,event:e,num_nodes:k,age:n": "time=time,event=event",
    "time:t,event:e,weight:n,age:u": "time=time,event=event",
    "time:t,smoking_status:f,dead:e": "time=time,event=dead",
    # Paired.
    "NEW_EVENT:f,OS_STATUS:w,OS_MONTHS:t,AGE:n": "time=OS_MONTHS,event=OS_STATUS",
    "DFS_MONTHS:t,DFS_STATUS:f,OS_STATUS:e,OS_MONTHS:u": "time=OS_MONTHS,event=OS_STATUS",
    "OS:e,OS.time:u,PFI:f,PFI.time:t": "time=OS.time,event=OS",
    "pfs_days:t,os_event:f,pfs_event:e": "time=pfs_days,event=pfs_event",
    "graft_status:e,graft_months:t,diabetes:f,age:n": "time=graft_months,event=graft_status",
    "days:u,status:e,relapse_days:t,relapse:f": "time=days,event=status",
    "time:u,relapse_time:t,relapse:f,death:e": "time=time,event=death",
    "t1:t,d1:e,z1:f,z2:n": "time=t1,event=d1",
    # The only candidates.
    "Nr:i,Laufzeit:t,Kaputt:e": "time=Laufzeit,event=Kaputt",
    "weeks:t,relapsed:e,wbc:n": "time=weeks,event=relapsed",
    "age:n,smoker:f,remission:p": "time=remission",
    # Entries, dates and counts.
    "start:0,stop:t,event:e,year:n,surgery:f": "time=stop,event=event,entry=start",
    "entry:5,exit:t,died:e": "time=exit,event=died,entry=entry",
    "entry_age:5,exit_age:t,died:e": "time=exit_age,event=died,entry=entry_age",
    "age_at_entry:n,time:t,status:e": "time=time,event=status",
    "start:S,end:E,status:e": "time=end,start=start,event=status",
    "Beginn:S,Ende:E,Status:e": "time=Ende,start=Beginn,event=Status",
    "entry:S,exit:E,status:e": "time=exit,start=entry,event=status",
    "dob:b,diagnosis date:A,last seen:B,dead:e": "time=last seen,start=diagnosis date,event=dead",
    "Signed up:A,Cancelled on:C,Premium:f,Spend:n": "time=Cancelled on,start=Signed up",
    "Kunde seit:A,Gekündigt am:C": "time=Gekündigt am,start=Kunde seit",
    "time:t,event:e,count:k": "time=time,event=event,weight=count",
    # Other shapes.
    "vital_status:w,days_to_death:x,days_to_last_followup:t": (
        "time=days_to_death,event=vital_status,last_seen=days_to_last_followup"
    ),
    "surgery:A,date of death:C,last contact:B": (
        "time=date of death,start=surgery,last_seen=last contact"
    ),
    "month:t,deaths:k,withdrawn:0": "time=month,failures=deaths,censorings=withdrawn",
    "time:t,n.event:e,n.censor:k": "time=time,failures=n.event,censorings=n.censor",
    "Days:t,Placebo:l,Active:r": "time=Days,event=Placebo+Active",
    "Control:p,Drug:q": "time=Control+Drug",
}
DOUBTFUL = {
    "rownames:i,age:n,nodes:k,rfstime:t,status:e": "time",
    "age:n,week:t,arrest:e,fin:f": "time event",
    "Married:f,tenure:t,Churn:e": "event",
    "days:t,hours:u,status:e": "time",
    "years:n,lenfol:t,status:e": "time",
    "age:n,status:e": "time",
    "No:i,status:e": "time",
    "time:t,age:n,diabetes:f": "event",
    "time:t,death:e,relapse:f": "event",
    "time:t,status:e,died:f": "event",
    "DFS_MONTHS:t,OS_STATUS:e": "event",
    "t1:t,d1:e,t2:u,d2:f": "time",
    "smoking_years:n,smoking_status:f,lenfol:t,fstat:e": "time event",
    "year of death:n,dead:e,x:t": "time",
    "entry:5,exit:t,time:d,died:e": "time",
    "entry:5,duration:t,died:e": "entry",
    "entry:n,time:t,died:e": "entry",
    "start:s,end:z,status:e": "start",
    "entry:s,exit:z,status:e": "start",
    "von:S,bis:E,status:e": "time start",
    "months:k,start:A,end:B,status:e": "time",
    "born:b,seen:B,dead:e": "start",
    "diagnosis:b,surgery:A,last seen:B,dead:e": "start",
    "time:t,event:e,n_events:k": "weight",
    "time:t,event:e,N:k,temp:n": "weight",
    "hours:t,state:w,Number of pumps:k": "weight",
    "time:t,event:e,weight:k": "weight",
    "time:t,event:e,count:k,age:n": "weight",
    "time:t,n.risk:n,n.event:e": "failures censorings",
    "time:i,event:e,how often:k": "weight",
    "time:i,dead:e,gone:0": "failures censorings",
    "time:t,status:e,time.1:u,status.1:f": "time",
    "status:e,death_time:x,time:t": "time",
    "start:S,time:E,status:e": "start",
    "enter:5,leave:t,time:d,status:e": "time",
    "time_control:t,status_control:e,time_drug:u,status_drug:f": "time",
    "PARAMCD:o,AVAL:t,CNSR:e": "group",
    "id:v,futime:y,status:e": "time",
    "Control:t,Drug:q": "time",
}


@pytest.mark.parametrize("columns", CERTAIN)
def test_certain_columns_in_any_order_and_case(columns):
    assert in_words(table(columns).guess()) == CERTAIN[columns]
    rng = np.random.default_rng(len(columns))
    for change in str, str.upper, str.lower:
        named = (column.rsplit(":", 1) for column in columns.split(","))
        respelt = ",".join(f"{change(name)}:{kind}" for name, kind in named)
        shuffled = table(respelt, rng.permutation(columns.count(",") + 1).tolist())
        assert shuffled.doubts() == {}
        assert sorted(in_words(shuffled.guess()).lower()) == sorted(CERTAIN[columns].lower())


@pytest.mark.parametrize("columns", DOUBTFUL)
def test_doubtful_columns(columns):
    found = table(columns)
    doubts, guess = found.doubts(), found.guess()
    assert " ".join(doubts) == DOUBTFUL[columns]
    assert found.doubts(**{role: guess.get(role) for role in doubts}) == {}


def test_the_best_guess_leads_the_candidates_and_the_rest_follows_a_choice():
    found = table("rownames:i,age:n,rfstime:t,status:e")
    assert found.doubts()["time"].candidates == ("rfstime", "age")
    found = table("OS_MONTHS:u,OS_STATUS:e,DFS_MONTHS:t,DFS_STATUS:f")
    for given in {"time": "dfs_months"}, {"event": "DFS_STATUS"}:
        assert found.guess(**given) == {"time": "DFS_MONTHS", "event": "DFS_STATUS"}
        assert found.doubts(**given) == {}


@pytest.mark.parametrize("seed", range(5))
def test_no_covariate_is_ever_certain(seed):
    """Whatever the true columns are called, a guess with no doubts has found them."""
    rng, drawn = np.random.default_rng(seed), 0
    times, events, numbers, flags = map(
        str.split,
        [
            "time futime stime ttr week days Laufzeit tenure lenfol czas y OS_MONTHS",
            "status event arrest fstat Churn died kaputt zgon rel OS_STATUS delta",
            "age nodes bmi size year income V1 wiek diagtime height smoking_years",
            "sex fin married hormon diabetes V2 er_status treated surgery",
        ],
    )
    for _ in range(60):
        time, event = rng.choice(times), rng.choice(events)
        columns = [f"{time}:t", f"{event}:e", *["rownames:i"] * rng.integers(2)]
        columns += [f"{name}:n" for name in rng.choice(numbers, rng.integers(3), replace=False)]
        columns += [f"{name}:f" for name in rng.choice(flags, rng.integers(3), replace=False)]
        found = table(",".join(rng.permutation(columns)))
        if not found.doubts():
            data, drawn = read_lifetimes(found, **found.guess()), drawn + 1
            assert data.time.tolist() == [14, 52, 33, 60, 8, 45], columns
            assert data.event.tolist() == [1, 0, 1, 0, 1, 1], columns
    assert drawn > 10


def test_a_file_with_no_header_is_certain_only_with_two_columns():
    assert not read_table(StringIO("7 1\n12 0\n19 1")).doubts()
    found = read_table(StringIO("2 7 1\n2 12 0\n1 19 1\n1 5 1"))
    assert found.guess() == {"time": "column 2", "event": "column 3"}
    assert found.doubts()


def test_a_group_with_gaps_is_not_guessed():
    assert "group" not in table("time:t,status:e,trt:l").guess()


@pytest.mark.parametrize(
    ("columns", "kind", "doubts"),
    [
        ("time:t,cause:k,age:n", "competing_risks", ""),
        ("time:t,a:g,b:f", "competing_risks", "cause"),
        ("time1:t,event1:f,time2:u,event2:e", "semi_competing_risks", ""),
        ("os_time:u,os_event:e,pfs_time:t,pfs_event:f", "semi_competing_risks", ""),
        ("t1:u,d1:e,t2:t,d2:f", "semi_competing_risks", "time1"),
        ("a:u,b:e,c:t,x:f", "semi_competing_risks", "time2 event2 time1 event1"),
    ],
)
def test_doubts_for_the_other_readers(columns, kind, doubts):
    assert " ".join(table(columns).doubts(kind)) == doubts


def test_a_wide_table_is_guessed_from_few_of_its_cells(monkeypatch):
    from survwidgets.data._reading.guessing import field

    looks, is_number = [], field.is_number
    monkeypatch.setattr(field, "is_number", lambda cell: looks.append(cell) or is_number(cell))
    genes = pd.DataFrame(np.random.default_rng(0).normal(size=(100, 300))).add_prefix("gene")
    found = read_table(genes.assign(time=np.arange(100) * 1.5, status=np.arange(100) % 2))
    assert (found.guess(), found.doubts()) == ({"time": "time", "event": "status"}, {})
    assert len(looks) < 10 * 300


@pytest.mark.parametrize(("status", "asks"), [("recurrence", True), ("died", False)])
def test_a_survival_time_is_not_paired_with_a_relapse_unasked(status, asks):
    table = read_table(StringIO(f"survival_days,{status}\n410,1\n95,0\n230,1\n77,1"))
    assert ("event" in table.doubts()) == asks
