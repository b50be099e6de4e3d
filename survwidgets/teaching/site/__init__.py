"""The course as a web site, whose pictures are recorded from the explorers."""
