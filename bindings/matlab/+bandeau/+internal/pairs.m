function list = pairs(given)
    % Name-value pairs and structs, as one row of names and values in turn.
    list = {};
    while ~isempty(given)
        if isstruct(given{1}) && isscalar(given{1})
            list = [list, reshape([fieldnames(given{1}), struct2cell(given{1})]', 1, [])]; %#ok<AGROW>
            given(1) = [];
        elseif numel(given) > 1 && bandeau.internal.is_text(given{1})
            list = [list, {char(given{1})}, given(2)]; %#ok<AGROW>
            given(1:2) = [];
        else
            error('bandeau:usage', 'options must be pairs of a name and a value, or structs');
        end
    end
end
