"""Runs suites, and compares their parses with snapshots."""
