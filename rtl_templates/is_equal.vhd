
    -- A register that has no value yet gives 'X', where numeric_std's "=" gives false and a warning.
    function is_equal(a, b : unsigned) return std_logic is
    begin
        -- synthesis translate_off
        if is_x(std_logic_vector(a & b)) then
            return 'X';
        end if;
        -- synthesis translate_on
        if std_logic_vector(a) = std_logic_vector(b) then
            return '1';
        else
            return '0';
        end if;
    end function;
