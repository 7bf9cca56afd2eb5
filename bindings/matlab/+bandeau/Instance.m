classdef Instance < bandeau.internal.Handle
    % INSTANCE A bone and a template. Solving it again reuses the work that still holds.
    %   BANDEAU.INSTANCE(BONE, TEMPLATE, NAME, VALUE, ...) takes what BANDEAU.PLAN takes. Slice
    %   options apply to whichever is not yet a bandeau.Curve, and plan options to every later
    %   call that does not set them itself.
    %
    %   Static methods: from_case, from_costs.
    %   Methods: solve, score, prepared, export, input_files.
    %
    %   See also bandeau.plan, bandeau.options.

    properties (Hidden)
        rules = {}  % Plan options, as the gateway takes them
    end

    methods

        function self = Instance(bone, template, varargin)
            if nargin == 0
                return
            elseif nargin == 1
                error('bandeau:argument', 'give a bone and a template');
            end
            slicing = bandeau.internal.in_scope('slice', varargin);
            shaping = bandeau.internal.in_scope('template', varargin);
            self.rules = bandeau.internal.encode(bandeau.internal.in_scope('plan', varargin));
            unused = shaping;
            if isa(bone, 'bandeau.Curve')
                unused = [shaping, slicing];
            end
            if isa(template, 'bandeau.Curve') && ~isempty(unused)
                error('bandeau:option', '%s cannot change a curve that is already cut', unused{1});
            end
            bone = bandeau.internal.as_curve('bone', bone, slicing);
            template = bandeau.internal.as_curve('template', template, [slicing, shaping]);
            self.id = bandeau.internal.call('instance_new', bone.id, template.id);
        end

        function result = solve(self, varargin)
            % SOLVE Find a plan under more options. RESULT is described in BANDEAU.PLAN.
            %   The option 'progress' takes a function, which is called about every 20 ms with a
            %   struct of elapsed, cost and lower_bound. It returns true to go on, false to cancel.
            [options, progress] = bandeau.internal.take_progress(varargin);
            result = bandeau.internal.solve(self.id, self.under(options), progress);
        end

        function result = score(self, pieces, varargin)
            % SCORE Score your own plan by the same cost. If it breaks rules, the error lists them.
            %   PIECES is like RESULT.pieces, or has a row for each piece: bone start and end,
            %   template start and end, and optionally 1 if it is flipped.
            if isstruct(pieces)
                pieces = [vertcat(pieces.bone), vertcat(pieces.template), vertcat(pieces.flipped)];
            end
            table = bandeau.internal.to_library('pieces', pieces, [4 5]);
            table = uint32([table; zeros(5 - size(table, 1), size(table, 2))]);
            scored = bandeau.internal.call('instance_score', self.id, self.under(varargin), table);
            result = bandeau.internal.result_of(scored);
        end

        function [bone, template] = prepared(self, varargin)
            % PREPARED Both curves as a solve samples them: precut, pin and SCORE index these.
            ids = bandeau.internal.call('instance_prepared', self.id, self.under(varargin));
            bone = bandeau.Curve(ids{1});
            template = bandeau.Curve(ids{2});
        end

        function program = export(self, ending, varargin)
            % EXPORT The integer program as text, in the format 'lp' or 'mps'.
            program = bandeau.internal.call('instance_export', self.id, self.under(varargin), ending);
        end

        function files = input_files(self)
            % INPUT_FILES The files that the curves and the case were read from.
            files = bandeau.internal.call('instance_files', self.id);
        end

    end

    methods (Static)

        function self = from_case(file, varargin)
            % FROM_CASE Read a TOML case file, whose rules then hold. Options given here win.
            overrides = bandeau.internal.encode(varargin);
            made = bandeau.internal.call('instance_from_case', file, overrides);
            self = bandeau.Instance();
            self.id = made{1};
            % Again, since [] here must also undo a rule of the file.
            own = bandeau.internal.encode(bandeau.internal.in_scope('plan', varargin));
            self.rules = [made{2}, own];
        end

        function self = from_costs(bone_points, weights, placements, fit_costs)
            % FROM_COSTS From your own costs, with no geometry.
            %   Leaving template interval I bare costs alpha * WEIGHTS(I). Each row of PLACEMENTS
            %   is bone start and end, template start and end, and has one of the FIT_COSTS. What
            %   is not listed, or costs Inf, does not fit.
            last = bandeau.internal.to_library('bone_points', bone_points, 1);
            weights = bandeau.internal.numbers('weights', weights(:), 1);
            placements = uint32(bandeau.internal.to_library('placements', placements, 4));
            fit_costs = bandeau.internal.numbers('fit_costs', fit_costs(:), 1);
            self = bandeau.Instance();
            self.id = bandeau.internal.call('instance_from_costs', uint32(last + 1), weights, ...
                                            placements, fit_costs);
        end

    end

    methods (Hidden)

        function options = under(self, more)
            options = [self.rules, bandeau.internal.encode(more)];
        end

    end
end
