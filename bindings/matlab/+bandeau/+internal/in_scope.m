function kept = in_scope(scope, given)
    % The pairs whose options act on 'plan', 'slice' or 'template'.
    kept = bandeau.internal.pairs(given);
    for i = numel(kept) - 1:-2:1
        if ~strcmp(bandeau.internal.call('option_info', kept{i}, 'scope'), scope)
            kept(i:i + 1) = [];
        end
    end
end
