{# Ends a bare `dbt build` with the warnings that `episurvey build` prints in its summary. #}
{% macro log_findings(results) %}
    {% set queries = {
        'findings': "select upper(severity[1]) || severity[2:] || ': ' || message
            from quality.findings where severity != 'error' order by all",
        'expectations': "select 'Warning: ' || suite || ': ' || message from quality.expectations
            where stage = 'result' and not success and on_failure = 'warn' order by all",
        'fit_diagnostics': "select 'Warning: the fit ' || fit || ' did not converge.'
            from results.fit_diagnostics where not converged order by all",
    } %}
    {% for result in results if result.status == 'success' and result.node.name in queries %}
        {% for row in run_query(queries[result.node.name]) %}
            {% do log(row[0], info=true) %}
        {% endfor %}
    {% endfor %}
{% endmacro %}
