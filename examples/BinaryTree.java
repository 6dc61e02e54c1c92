// A search tree that is never changed: adding a key gives a new tree.
public class BinaryTree {
    public static void main(String[] args) {
        Tree tree = new Leaf();
        for (int key : new int[] {50, 20, 70, 10, 30, 60, 20}) {
            tree = tree.with(key);
        }
        System.out.println(tree);
        System.out.println("height " + tree.height());
    }
}

abstract class Tree {
    abstract Node with(int key);

    int height() {
        return 0;
    }
}

class Leaf extends Tree {
    Node with(int key) {
        return new Node(this, key, this);
    }

    public String toString() {
        return ".";
    }
}

class Node extends Tree {
    private final Tree left, right;
    private final int key;

    Node(Tree left, int key, Tree right) {
        this.left = left;
        this.key = key;
        this.right = right;
    }

    Node with(int added) {
        if (added < key) return new Node(left.with(added), key, right);
        if (added > key) return new Node(left, key, right.with(added));
        return this;
    }

    @Override
    int height() {
        return 1 + Math.max(left.height(), right.height());
    }

    public String toString() {
        return "(" + left + " " + key + " " + right + ")";
    }
}
