"""What one cell or one column name says: a number, a date, a unit or nothing."""
