pragma circom 2.1.0;

// "I know an x with x^3 + a x + 5 = y", for public a and y.
template Cubic() {
    signal input a;
    signal input x;
    signal output y;
    signal square <== x * x;
    signal cube <== square * x;
    y <== cube + a * x + 5;
}

component main {public [a]} = Cubic();
