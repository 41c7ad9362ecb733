pragma circom 2.1.0;

template Empty() {
    signal input x;
}

component main = Empty();
