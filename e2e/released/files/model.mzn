int: n;
var 0..n: x;
var 0..n: y;
constraint x + 3 <= y;
