"""From a user's file to checked data.

`formats` finds the `table` in a file, `values` reads single cells, and `columns` says what each
column means. `readers` holds the public functions, and `reading` the steps that they share.
"""
