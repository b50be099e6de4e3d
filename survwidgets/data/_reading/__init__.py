"""From a user's file to checked data.

`source`, `encoding`, `delimited`, `lists` and `workbook` turn a file into a `grid` of cells, and
`layout` finds the `table` in it. `numbers`, `dates`, `times`, `status` and `labels` say what its
columns mean, and report to `findings`. `readers` holds the public functions.
"""
