"""The course: finding the lessons, and copying them to a learner."""

from ._lessons import CopiedLessons, copy_lessons, lessons

__all__ = ["CopiedLessons", "copy_lessons", "lessons"]
