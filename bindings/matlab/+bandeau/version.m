function text = version()
    % VERSION The library's version, as 'major.minor.patch'.
    text = bandeau.internal.call('version');
end
