"""Run the lessons and store their outputs: the stills, and the text that nbval compares."""

from survwidgets import teaching

for path in teaching.lessons():
    teaching.refresh_outputs(path)
    print(f"{path.name}: {path.stat().st_size // 1000} kB")
