function write_file(file, content, inputs)
    % WRITE_FILE Write a file whole or not at all, and never over an input.
    %   BANDEAU.WRITE_FILE(FILE, CONTENT, INPUTS) writes text or uint8. INPUTS is an optional cell
    %   of file names, such as RESULT.input_files.
    if nargin < 3
        inputs = {};
    end
    bandeau.internal.call('write_file', file, content, cellstr(inputs));
end
