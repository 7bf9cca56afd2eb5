function answer = is_text(value)
    % True for a row of char, and for one string object.
    answer = (ischar(value) && size(value, 1) <= 1) || (isstring(value) && isscalar(value));
end
