function [options, progress] = take_progress(given)
    % Parts the option 'progress' from those that the library knows.
    options = bandeau.internal.pairs(given);
    progress = [];
    for i = fliplr(2 * find(strcmp(options(1:2:end), 'progress')))
        progress = options{i};
        options(i - 1:i) = [];
    end
    if ~isempty(progress) && ~isa(progress, 'function_handle')
        error('bandeau:usage', 'progress must be a function handle');
    end
end
