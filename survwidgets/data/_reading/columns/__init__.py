"""What a whole column means: times, a status, causes or groups."""
