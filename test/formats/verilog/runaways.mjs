const inModule = (text) => `module m (input a, output y);\n${text}\nendmodule`;

const chain = Array.from({ length: 40 }, (_, i) => `assign b${i + 1} = ~b${i};`).join('');
const buses = Array.from({ length: 41 }, (_, i) => `b${i}`);

/** Short texts that would expand without bound, each with the limit that its error must name. */
export const RUNAWAYS = {
  'forty million-bit buses': [
    inModule(`wire [999999:0] ${buses}; ${chain} assign y = ^b40;`),
    /limit of 1,000,000 gates/,
  ],
  'a generate loop without end': [
    inModule('for (genvar i = 0; i >= 0; i++) begin wire w = a; end'),
    /limit of 100,000 rounds/,
  ],
  'generate loops within one another': [
    inModule('for (genvar i = 0; i < 9999; i++) for (genvar j = 0; j < 9999; j++) begin wire w = a; end'),
    /limit of [\d,]+ steps/,
  ],
  'a process without end': [inModule('reg r; always @* while (a) r = ~r;'), /limit of 100,000 rounds/],
  'a function that calls itself': [
    inModule('function automatic f (input x); f = f(x); endfunction assign y = f(a);'),
    /limit of 200 levels/,
  ],
  'a module that contains itself': [inModule('if (1) m inner (a, y);'), /limit of 500 levels/],
  'a product of 9,999 bits': [inModule('wire [9998:0] p, q = p * p; assign y = ^q;'), /limit of [\d,]+ steps/],
  'blocks nested thousands deep': [
    inModule(`reg r; always @* ${'begin '.repeat(5000)} r = a; ${'end '.repeat(5000)}`),
    /limit of 1,000 levels/,
  ],
  'generate blocks nested thousands deep': [
    inModule(`${'if (1) '.repeat(5000)} assign y = a;`),
    /limit of 1,000 levels/,
  ],
};
