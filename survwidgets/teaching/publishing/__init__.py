"""Lessons as learners get them: copies, editions, stored outputs and the handout."""
