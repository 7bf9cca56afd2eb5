function result = call(varargin)
    % The one way into the gateway. Text crosses as UTF-8 bytes, since a char is 16 bits wide in
    % MATLAB and 8 in Octave.
    given = to_bytes(varargin);
    try
        result = to_text(bandeau.internal.gateway(given{:}));
    catch failure
        explain(failure);
    end
end

function explain(failure)
    if ~exist(fullfile(fileparts(mfilename('fullpath')), ['gateway.' mexext]), 'file')
        error('bandeau:build', 'the package is not compiled yet: run bandeau.build');
    elseif ~strncmp(failure.identifier, 'bandeau:', 8)
        rethrow(failure);
    end
    message = regexprep(failure.message, '^gateway: ', '');
    if ~isempty(regexp(message, '\<(point|vertex|triangle|placement|weight) \d|\d:\d|\[\[\d', 'once'))
        message = [message ' (this message counts indices from 0: add 1)'];
    end
    error(failure.identifier, '%s', message);
end

function value = to_bytes(value)
    if iscell(value)
        value = cellfun(@to_bytes, value, 'UniformOutput', false);
    elseif bandeau.internal.is_text(value) && is_octave()
        value = uint8(value);
    elseif bandeau.internal.is_text(value)
        value = unicode2native(char(value), 'UTF-8');
    end
end

function value = to_text(value)
    if iscell(value)
        value = cellfun(@to_text, value, 'UniformOutput', false);
    elseif isstruct(value)
        value = structfun(@to_text, value, 'UniformOutput', false);
    elseif isa(value, 'uint8') && isempty(value)
        value = '';
    elseif isa(value, 'uint8') && is_octave()
        value = char(value);
    elseif isa(value, 'uint8')
        value = native2unicode(value, 'UTF-8');
    end
end

function answer = is_octave()
    answer = exist('OCTAVE_VERSION', 'builtin') > 0;
end
