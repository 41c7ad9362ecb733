pragma circom 2.1.0;

// Holds only when 0 <= value < 2^width.
template InRange(width) {
    signal input value;
    signal bits[width];
    var sum = 0;
    for (var i = 0; i < width; i++) {
        bits[i] <-- (value >> i) & 1;
        bits[i] * (bits[i] - 1) === 0;
        sum += bits[i] * 2 ** i;
    }
    sum === value;
}

// Rounds of x -> (x + key + i)^5, in the manner of MiMC. Far too few to be secure.
template ToyHash(rounds) {
    signal input message;
    signal input key;
    signal output digest;
    signal state[rounds + 1];
    signal square[rounds];
    signal fourth[rounds];
    state[0] <== message;
    for (var i = 0; i < rounds; i++) {
        var base = state[i] + key + i;
        square[i] <== base * base;
        fourth[i] <== square[i] * square[i];
        state[i + 1] <== fourth[i] * base;
    }
    digest <== state[rounds] + key + message;
}

// "The balance behind this commitment covers the price", with the balance kept private.
template CanAfford(width, rounds) {
    signal input price;
    signal input balance;
    signal input salt;
    signal output commitment;

    // With both terms in range, price + change = balance cannot wrap round the modulus.
    InRange(width)(price);
    InRange(width)(balance - price);
    commitment <== ToyHash(rounds)(balance, salt);
}

component main {public [price]} = CanAfford(32, 16);
