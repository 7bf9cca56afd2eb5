classdef Curve < bandeau.internal.Handle
    % CURVE A bone or template curve: open, plane, in mm and clockwise.
    %   BANDEAU.CURVE(SOURCE, NAME, VALUE, ...) takes it from a bandeau.Input, or from anything
    %   that makes one, under slice and template options.
    %
    %   See also bandeau.Input, bandeau.Instance, bandeau.options.

    properties (SetAccess = private)
        points        % N-by-2, in the curve's own frame
        world_points  % N-by-3, in the input's LPS coordinates
        frame         % 4-by-4: takes [x; y; 0; 1] to those coordinates
        arc_length    % In mm
        warnings      % What to know about how the curve was read and cut
        input_files   % The files that it was read from
    end

    methods

        function self = Curve(source, varargin)
            if isa(source, 'uint64') && isscalar(source)
                self.id = source;
            else
                if ~isa(source, 'bandeau.Input')
                    source = bandeau.Input(source);
                end
                options = bandeau.internal.encode(varargin);
                self.id = bandeau.internal.call('curve_from_input', source.id, options);
            end
            found = bandeau.internal.curve_of(bandeau.internal.call('curve_fields', self.id));
            for name = fieldnames(found)'
                self.(name{1}) = found.(name{1});
            end
        end

        function made = resampled(self, spacing)
            % RESAMPLED The curve with a point every SPACING mm, or without that in 200 steps.
            if nargin < 2
                spacing = [];
            end
            spacing = bandeau.internal.numbers('spacing', spacing, 1);
            if numel(spacing) > 1
                error('bandeau:argument', 'spacing must be one number');
            end
            made = bandeau.Curve(bandeau.internal.call('curve_resampled', self.id, spacing));
        end

    end
end
