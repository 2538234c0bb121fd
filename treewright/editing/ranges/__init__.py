"""Editor answers for RCG and CFG files, and for the suites and project files that go with them."""
