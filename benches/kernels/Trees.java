// Allocation: many short-lived binary trees beside one that stays.
public class Trees {
    public static void main(String[] args) {
        int deepest = 18;
        Tree lasting = Tree.ofDepth(deepest);
        for (int depth = 4; depth <= deepest; depth += 2) {
            int nodes = 0;
            for (int i = 0; i < 1 << (deepest - depth + 5); i++) nodes += Tree.ofDepth(depth).size();
            System.out.println(depth + ": " + nodes);
        }
        System.out.println(lasting.size());
    }
}

final class Tree {
    private final Tree left, right;

    Tree(Tree left, Tree right) {
        this.left = left;
        this.right = right;
    }

    static Tree ofDepth(int depth) {
        return depth == 0 ? new Tree(null, null) : new Tree(ofDepth(depth - 1), ofDepth(depth - 1));
    }

    int size() {
        return left == null ? 1 : 1 + left.size() + right.size();
    }
}
