"""Great Expectations suites: reading them, running them, and their Data Docs."""
