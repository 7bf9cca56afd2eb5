function panels = plot(result)
    % PLOT Draw a plan, before and after.
    %   BANDEAU.PLOT(RESULT) draws into the current figure: the bone with its pieces numbered, and
    %   the pieces on the template. Both are seen from above, with the front at the top.
    %   PANELS = BANDEAU.PLOT(RESULT) gives the two axes.
    %
    %   See also bandeau.plan.
    bandeau.internal.json_of(result);
    if isempty(result.bone)
        error('bandeau:unsupported', 'a plan made from given costs has no curves');
    end
    stored = jsondecode(result.json);
    clf;
    before = panel(1, result.bone, stored.bone.frame, 'Bone');
    heading = sprintf('Template: %s, cost %.2f', strrep(result.status, '_', ' '), result.cost);
    after = panel(2, result.template, stored.template.frame, heading);
    for number = 1:numel(result.pieces)
        piece = result.pieces(number);
        along = piece.bone(1):piece.bone(2);
        world = [result.bone.world_points(along, :), ones(numel(along), 1)]';
        placed = (result.template.frame \ (piece.transform * world))';
        draw_piece(before, result.bone.points(along, :), mean(result.bone.points([1 end], :)), number);
        draw_piece(after, placed(:, 1:2), mean(result.template.points([1 end], :)), number);
    end
    both = [result.bone.points - middle(result.bone); result.template.points - middle(result.template)];
    reach = 1.15 * max(abs(both));
    reach = max(reach, max(reach) / 4);
    set_view(before, middle(result.bone), reach);
    set_view(after, middle(result.template), reach);
    if nargout > 0
        panels = [before, after];
    end
end

function here = panel(place, curve, frame, heading)
    here = subplot(1, 2, place);
    line('Parent', here, 'XData', curve.points(:, 1), 'YData', curve.points(:, 2), ...
         'Color', [0.6 0.6 0.6]);
    title(here, heading);
    across = 'mm, patient''s left to right';
    if strcmp(frame.kind, 'flat')
        across = 'mm, left to right (assumed)';
    end
    xlabel(here, across);
    ylabel(here, 'mm, to the front');
end

function point = middle(curve)
    point = (min(curve.points) + max(curve.points)) / 2;
end

function set_view(here, centre, reach)
    set(here, 'DataAspectRatio', [1 1 1], 'Box', 'on', ...
        'XLim', centre(1) + [-1 1] * reach(1), 'YLim', centre(2) + [-1 1] * reach(2));
end

function draw_piece(here, points, centre, number)
    % Colours that the colour-blind can tell apart.
    colours = [0 114 178; 230 159 0; 0 158 115; 204 121 167; 86 180 233; 213 94 0] / 255;
    colour = colours(mod(number - 1, size(colours, 1)) + 1, :);
    line('Parent', here, 'XData', points(:, 1), 'YData', points(:, 2), 'Color', colour, ...
         'LineWidth', 3);
    label = (points(floor((end + 1) / 2), :) + points(ceil((end + 1) / 2), :)) / 2;
    inward = centre - label;
    label = label + 0.15 * inward;
    text('Parent', here, 'Position', [label, 0], 'String', sprintf('%d', number), ...
         'HorizontalAlignment', 'center', 'FontWeight', 'bold');
end
