% Which of six lamps are lit? 1 is on, and 0 is off.
var 0..1: a; var 0..1: b; var 0..1: c;
var 0..1: d; var 0..1: e; var 0..1: f;

constraint c + d >= 1;
constraint e >= d - a;
constraint f >= d;
constraint e + f <= 1;
constraint b + c <= 1;
