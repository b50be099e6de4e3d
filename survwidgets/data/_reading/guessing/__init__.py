"""Which column plays which part, and whether that is certain.

A column is certain if it is plainly named, is paired with another, or is the only candidate. Any
other choice is a doubt, so a word that `vocabulary` lacks costs a question and not a wrong curve.
"""
