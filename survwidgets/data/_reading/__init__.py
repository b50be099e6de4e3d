"""From a user's file to checked data.

`formats` finds the `table` in a file, `values` reads single cells, `guessing` proposes the part
of each column, and `columns` reads it in that part. `readers` and `interval_reader` hold the
public functions, and `reading` the steps that they share.
"""
