"""The prediction of lesson 12, against the picture that reveals it."""

import numpy as np
from lesson_runs import keyed_option, questions_of


def test_the_drawn_profile_falls_by_less_than_1_when_c_is_doubled():
    with questions_of("12") as questions:
        prediction = questions["12-ridge"]
        explorer = prediction._explorer
        explorer.refits = 20
        explorer.job.start()
        explorer.job.wait()
        frame = explorer.to_frame()
        profile = frame[frame.series.str.contains("refitted") & frame.y.notna()]
        top = profile.loc[profile.y.idxmax()]
        assert profile.x.max() > 2 * top.x
        assert 0 < top.y - np.interp(2 * top.x, profile.x, profile.y) < 1
        assert keyed_option(prediction) == "By less than 1"
