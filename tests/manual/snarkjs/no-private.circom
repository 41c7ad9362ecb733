pragma circom 2.1.0;

template Square() {
    signal input x;
    signal output y <== x * x;
}

component main {public [x]} = Square();
