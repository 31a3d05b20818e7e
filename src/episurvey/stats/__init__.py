"""The fitting engine. It takes arrays and knows nothing of dbt, DuckDB or paths."""
