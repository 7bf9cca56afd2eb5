function result = open_plan(source)
    % OPEN_PLAN Open a stored plan, check every rule and compute its costs anew.
    %   RESULT = BANDEAU.OPEN_PLAN(FILE) reads a plan.json. RESULT = BANDEAU.OPEN_PLAN(JSON) takes
    %   its text. A plan that was edited comes back with the status 'heuristic'.
    %
    %   See also bandeau.plan.
    command = 'plan_from_path';
    if bandeau.internal.is_text(source) && ~isempty(regexp(char(source), '^\s*\{\s*"', 'once'))
        command = 'plan_from_json';
    end
    result = bandeau.internal.result_of(bandeau.internal.call(command, source));
end
