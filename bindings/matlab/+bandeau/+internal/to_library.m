function columns = to_library(name, value, widths)
    % Rows of indices from 1, as columns of indices from 0. A fifth number is a flip, and no index.
    columns = bandeau.internal.numbers(name, value, widths);
    at = 1:min(4, size(columns, 1));
    columns(at, :) = columns(at, :) - 1;
    if ~all(columns(:) >= 0 & columns(:) < 2^32 & columns(:) == floor(columns(:)))
        error('bandeau:argument', '%s must hold indices: whole numbers, counted from 1', name);
    end
end
