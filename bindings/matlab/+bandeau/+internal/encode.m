function options = encode(given)
    % Options as the gateway takes them.
    options = bandeau.internal.pairs(given);
    for i = 1:2:numel(options)
        [name, value] = options{i:i + 1};
        if any(strcmp(bandeau.internal.call('option_info', name, 'kind'), {'pieces', 'pins'}))
            % Text is refused: nobody could tell from where its indices count.
            options{i + 1} = bandeau.internal.to_library(name, value, []);
        elseif ~bandeau.internal.is_text(value)
            options{i + 1} = bandeau.internal.numbers(name, value, []);
        end
    end
end
