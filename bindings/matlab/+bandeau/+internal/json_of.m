function json = json_of(result)
    % The plan that a result holds. Outputs come from its JSON, so changed pieces are refused.
    if ~isscalar(result) || ~all(isfield(result, {'json', 'pieces', 'input_files'}))
        error('bandeau:argument', 'give the result of a solve, of a score or of bandeau.open_plan');
    end
    json = result.json;
    stored = bandeau.open_plan(json);
    if ~isequal(positions(result.pieces), positions(stored.pieces))
        error('bandeau:argument', 'the pieces were changed: score them with bandeau.Instance first');
    end
end

function values = positions(pieces)
    values = [pieces.bone, pieces.template, pieces.flipped];
end
