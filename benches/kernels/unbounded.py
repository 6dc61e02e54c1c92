"""The loop of unbounded.imp. It is in a function, where CPython's variables are quickest."""


def main() -> None:
    total = 0
    for start in range(1, 500000):
        n = start
        while n != 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            total += 1
    print(total)


main()
