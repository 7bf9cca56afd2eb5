function build(prefix)
    % BUILD Compile the package's MEX file, in MATLAB or Octave.
    %   BANDEAU.BUILD builds the library with cargo, and links it into the MEX file.
    %   BANDEAU.BUILD(PREFIX) takes the library that CMake installed there, and needs no cargo.
    %
    %   Restart MATLAB or Octave after building a package that was already in use.
    package = fileparts(mfilename('fullpath'));
    if nargin < 1
        root = fileparts(fileparts(fileparts(package)));
        folders = {run_cargo(root)};
    else
        root = char(prefix);
        folders = {fullfile(root, 'lib'), fullfile(root, 'lib64')};
    end
    sources = fullfile(fileparts(package), 'mex', {'gateway.c', 'convert.c', 'objects.c', 'job.c'});
    target = fullfile(package, '+internal', ['gateway.' mexext]);
    is_octave = exist('OCTAVE_VERSION', 'builtin') > 0;
    if ispc
        flags = {'-lntdll', '-luserenv', '-lws2_32', '-ldbghelp', '-lbcrypt', '-ladvapi32'};
    elseif ismac
        flags = {'-liconv'};
    else
        % Like any plug-in that holds the static library, the file must never be unmapped.
        linker = '-Wl,-z,nodelete,--exclude-libs,ALL,--gc-sections,--strip-debug';
        if ~is_octave
            linker = ['LDFLAGS=$LDFLAGS ' linker];
        end
        flags = {linker, '-lpthread', '-ldl', '-lm'};
    end
    words = [{['-I' fullfile(root, 'include')]}, sources, {find_archive(folders)}, flags];
    if ~is_octave
        mex('-output', target, words{:});
    elseif mex('--output', target, words{:}) ~= 0
        error('bandeau:build', 'mex failed: see its messages above');
    end
end

function folder = run_cargo(root)
    target = getenv('CARGO_TARGET_DIR');
    if isempty(target)
        target = fullfile(root, 'target');
    end
    command = 'cargo build --release --locked --lib --manifest-path "%s" --target-dir "%s"';
    if system(sprintf(command, fullfile(root, 'Cargo.toml'), target)) ~= 0
        error('bandeau:build', 'cargo failed, or is not on the PATH: see https://rustup.rs');
    end
    folder = fullfile(target, 'release');
end

function archive = find_archive(folders)
    for folder = folders
        for name = {'libbandeau.a', 'bandeau_static.lib', 'bandeau.lib'}
            archive = fullfile(folder{1}, name{1});
            if exist(archive, 'file')
                return
            end
        end
    end
    error('bandeau:build', 'there is no static bandeau library in %s', folders{1});
end
