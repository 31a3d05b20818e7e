"""The side of the package that faces dbt and DuckDB."""
