classdef Handle < handle
    % Owns one object in the gateway's table.

    % Hidden and not private, here and in the subclasses: after CLEAR FUNCTIONS, Octave denies a
    % living object its own private members.
    properties (Hidden, Transient)
        id = []
    end

    methods

        function delete(self)
            if ~isempty(self.id)
                bandeau.internal.call('free_object', self.id);
                self.id = [];
            end
        end

    end
end
