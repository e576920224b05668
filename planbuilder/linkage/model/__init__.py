"""The links, drives and loads that a file describes. Read `linkage` first."""
