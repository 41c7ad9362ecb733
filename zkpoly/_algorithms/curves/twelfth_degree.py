"""The field in which a pairing takes its values."""

from collections.abc import Sequence

import gmpy2

from zkpoly._kernel.affine import Quadratic

Element = list[int]  # the coefficients of 1, w, ..., w^11, each in [0, q)


class TwelfthDegree:
    """Fq[w], where w^6 = xi = a + u. From u^2 = -1 it follows that w^12 = 2 a w^6 - (a^2 + 1).

    A product is one of long integers, each with a slot for every coefficient. In Python that is
    several times as fast as a tower of extensions.
    """

    def __init__(self, q: int, xi: Quadratic) -> None:
        self._q, self._a = gmpy2.mpz(q), xi.c0
        self._slot = 2 * q.bit_length() + 4  # It holds a sum of 12 products.
        self.one: Element = [1] + [0] * 11
        self.w_to_q_less_one = pow(xi, (q - 1) // 6, q)
        w_to_q = self.sparse([0, 1], 0, self.w_to_q_less_one)
        images = [self.one]
        while len(images) < 12:
            images.append(self.multiply(images[-1], w_to_q))
        self._packed_images = [gmpy2.pack(image, self._slot) for image in images]

    def sparse(self, places: Sequence[int], first: int, *others: Quadratic) -> Element:
        """The sum of the given values, each times w to the power of its place, which is below 6."""
        element = [0] * 12
        element[places[0]] = first
        for place, value in zip(places[1:], others, strict=True):
            element[place] = (value.c0 - self._a * value.c1) % self._q
            element[place + 6] = value.c1 % self._q
        return element

    def multiply(self, f: Element, g: Element) -> Element:
        packed = gmpy2.pack(f, self._slot)
        return self._reduced(packed * (packed if g is f else gmpy2.pack(g, self._slot)))

    def _reduced(self, packed: int) -> Element:
        terms = gmpy2.unpack(packed, self._slot)
        twice_a, norm, q = 2 * self._a, self._a**2 + 1, self._q
        for i in range(len(terms) - 1, 11, -1):
            terms[i - 6] += twice_a * terms[i]
            terms[i - 12] -= norm * terms[i]
        return [term % q for term in terms[:12]] + [0] * (12 - len(terms))

    def frobenius(self, f: Element) -> Element:
        """f^q, which is linear in f."""
        return self._reduced(
            sum(c * image for c, image in zip(f, self._packed_images, strict=True))
        )

    def power(self, f: Element, exponent: int) -> Element:
        """f^exponent, for an exponent below q^4. Its digits in base q share their squarings."""
        digits, products = [], [self.one]  # Product i has f^(q^j) for each bit j of i.
        for _ in range(4):
            exponent, digit = divmod(exponent, int(self._q))
            digits.append(digit)
            products += [self.multiply(product, f) for product in products]
            f = self.frobenius(f)
        result = self.one
        for bit in reversed(range(max(digits).bit_length())):
            result = self.multiply(result, result)
            if choice := sum((digit >> bit & 1) << j for j, digit in enumerate(digits)):
                result = self.multiply(result, products[choice])
        return result
