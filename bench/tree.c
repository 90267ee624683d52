#include "bench.h"

typedef struct Node { uint8_t key; struct Node *left, *right; } Node;
static Node pool[100], *unused = pool;

static Node *insert(Node *root, uint8_t key) {
    Node *node = unused++, *at = root;
    node->key = key;
    if (!root) return node;
    for (;;) {
        if (key < at->key) {
            if (!at->left) { at->left = node; break; }
            at = at->left;
        } else {
            if (!at->right) { at->right = node; break; }
            at = at->right;
        }
    }
    return root;
}

static uint8_t depth_of(Node *node, uint8_t key) {
    uint8_t steps = 0;
    for (; node && node->key != key; ++steps) node = key < node->key ? node->left : node->right;
    return steps;
}

static uint16_t fold(Node *node, uint16_t check) {
    if (!node) return check;
    check = fold(node->left, check);
    return fold(node->right, check * 3 + node->key);
}

int main(void) {
    Node *root = 0;
    uint_fast8_t i;
    uint8_t key = 0;
    uint16_t check = 0;
    for (i = 1; i <= 100; ++i) root = insert(root, opaque(i * 157));
    for (i = 0; i < 4; ++i) {
        do check += depth_of(root, key); while (++key);
        check = fold(root, check);
    }
    report(check);
    return 0;
}
