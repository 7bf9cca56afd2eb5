function curve = curve_of(curve)
    % The gateway's curve, with a row for each point.
    if ~isempty(curve)
        curve.points = curve.points';
        curve.world_points = curve.world_points';
        curve.frame = curve.frame';
    end
end
