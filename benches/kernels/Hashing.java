// Fields, arrays of objects, casts and `equals`: a random walk that counts its visits in a hash table.
public class Hashing {
    public static void main(String[] args) {
        Table visits = new Table();
        int seed = 7, x = 0, y = 0;
        for (int step = 0; step < 60000000; step++) {
            seed = seed * 1103515245 + 12345;
            int way = seed >>> 30;
            x = (x + (way == 0 ? 1 : way == 1 ? -1 : 0)) & 255;
            y = (y + (way == 2 ? 1 : way == 3 ? -1 : 0)) & 255;
            visits.entry(new Point(x, y)).count++;
        }
        System.out.println(visits.size + " places, " + visits.entry(new Point(0, 0)).count + " times home");
    }
}

abstract class Key {
    abstract int hash();
}

class Point extends Key {
    final int x, y;

    Point(int x, int y) {
        this.x = x;
        this.y = y;
    }

    int hash() { return x * 257 + y; }

    @Override
    public boolean equals(Object other) {
        return other instanceof Point && ((Point) other).x == x && ((Point) other).y == y;
    }
}

class Entry {
    Key key;
    int count;
    Entry next;
}

class Table {
    Entry[] buckets = new Entry[16];
    int size;

    Entry entry(Key key) {
        for (Entry it = buckets[key.hash() & buckets.length - 1]; it != null; it = it.next) {
            if (it.key.equals(key)) return it;
        }
        if (++size > buckets.length) grow();
        Entry added = new Entry();
        added.key = key;
        insert(added);
        return added;
    }

    private void insert(Entry entry) {
        int index = entry.key.hash() & buckets.length - 1;
        entry.next = buckets[index];
        buckets[index] = entry;
    }

    private void grow() {
        Entry[] old = buckets;
        buckets = new Entry[2 * old.length];
        for (Entry chain : old) {
            while (chain != null) {
                Entry rest = chain.next;
                insert(chain);
                chain = rest;
            }
        }
    }
}
