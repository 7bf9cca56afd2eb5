% A script, since it clears everything. It ends with an object alive, for the exit to free.
arch = [-50 0; -30 40; 30 40; 50 0];
instance = bandeau.Instance(arch, arch, 'spacing', 10);
instance.solve();
clear functions;
result = instance.solve();
assert(strcmp(result.status, 'optimal'));
old_id = instance.id;
clear instance;
assert(bandeau.internal.call('count_objects') == 0);
clear functions;
instance = bandeau.Instance(arch, arch, 'spacing', 10);
assert(instance.id ~= old_id);

for repeat = 1:5
    clear all; %#ok<CLALL>
    assert(bandeau.internal.call('count_objects') == 0);
    instance = bandeau.Instance.from_costs(2, 5, [1 2 1 2], 2);
    result = instance.solve();
    assert(result.cost == 2);
end
