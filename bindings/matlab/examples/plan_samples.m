% Run this in the folder formats/samples.
result = bandeau.plan('trigonocephaly.stl', 'template.stl', ...
                      'plane', 'z=0', 'back', 0, 'pieces', 4, 'min_piece', 15);
fprintf('%s', result.summary);
fprintf('%s\n', result.warnings{:});
disp(result.pieces(1).transform);
bandeau.plot(result);
bandeau.write_outputs(result, 'plan');

% From an array, and solved again without redoing the work that still holds.
bone = dlmread('plagiocephaly.csv', ',', 1, 0);
instance = bandeau.Instance(bone, 'template.csv', 'min_piece', 15, 'spacing', 2);
for pieces = 2:3
    other = instance.solve('pieces', pieces);
    fprintf('%d pieces cost %.2f\n', pieces, other.cost);
end
