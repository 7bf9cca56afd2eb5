function source = as_curve(name, source, options)
    % A curve as it is, or the one that the options take from any other source.
    if ~isa(source, 'bandeau.Curve')
        if ~isa(source, 'bandeau.Input')
            source = bandeau.Input(source, [], name);
        end
        source = bandeau.Curve(source, options{:});
    end
end
