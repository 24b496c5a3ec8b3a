// A queue of four bytes. With FAULTY set, it takes a fifth when it is full.
module queue #(parameter FAULTY = 0) (
    input clock,
    input put,
    input take,
    input [7:0] in,
    output [7:0] out
);
    reg [7:0] slots [0:3];
    reg [1:0] head = 0, tail = 0;
    reg [2:0] count = 0;

    wire puts = put && count < 4 + FAULTY;
    wire takes = take && count > 0;
    assign out = slots[head];

    always @(posedge clock) begin
        if (puts) slots[tail] <= in;
        tail <= tail + puts;
        head <= head + takes;
        count <= count + puts - takes;
    end

`ifdef FORMAL
    reg [7:0] newest;
    wire [1:0] span = tail - head, last = tail - 1;
    always @(posedge clock) if (puts) newest <= in;

    always @* begin
        assert (count <= 4);
        assert (span == count[1:0]);
        if (count > 0) assert (slots[last] == newest);
    end
`endif
endmodule
