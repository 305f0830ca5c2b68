"""Figures and pages from the files that Ylem writes."""
