"""Lessons as their authors write them: prose, a file of questions, and a manifest."""
