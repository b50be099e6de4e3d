"""The lessons as text: `course.toml`, and a folder of prose and questions for each."""
