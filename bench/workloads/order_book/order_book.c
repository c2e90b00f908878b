#include "../../support/support.h"

enum { PRICES = 200, TRADERS = 500, LIFETIME = 5000, BOOK_SLOTS = 16, BUCKETS = 8192 };
static const char *const SYMBOLS[] = {"ACME", "BOLT", "CRANE", "DYNA", "EMBER", "FLUX", "GRID"};

typedef enum { BUY, SELL } Side;
typedef struct Order { int id; uint16_t trader, price, quantity; uint8_t side; struct Order *next; } Order;
typedef struct { i64 cash; int shares, trades; } Account;
typedef struct { int *ids, head, count, capacity; } Queue;
typedef struct { char symbol[8]; Queue bids[PRICES], asks[PRICES]; int best_bid, best_ask, volume; } Book;

static Book *books[BOOK_SLOTS];
static Order *open_orders[BUCKETS];
static int open_count;
static Account accounts[TRADERS];

static void enqueue(Queue *queue, int id) {
    if (queue->count == queue->capacity) {
        queue->capacity = queue->capacity ? 2 * queue->capacity : 8;
        queue->ids = realloc(queue->ids, queue->capacity * sizeof(int));
        memcpy(queue->ids + queue->count, queue->ids, queue->head * sizeof(int));
    }
    queue->ids[(queue->head + queue->count++) & (queue->capacity - 1)] = id;
}

static void dequeue(Queue *queue) {
    queue->head = (queue->head + 1) & (queue->capacity - 1);
    queue->count--;
}

static Book *book_of(const char *symbol) {
    uint32_t slot = 0;
    for (const char *letter = symbol; *letter; letter++) slot = slot * 31 + *letter;
    for (slot %= BOOK_SLOTS; books[slot]; slot = (slot + 1) % BOOK_SLOTS)
        if (strcmp(books[slot]->symbol, symbol) == 0) return books[slot];
    Book *book = books[slot] = calloc(1, sizeof *book);
    strcpy(book->symbol, symbol);
    book->best_bid = -1;
    book->best_ask = PRICES;
    return book;
}

static Order **link_to(int id) {
    Order **link = &open_orders[(unsigned)id % BUCKETS];
    while (*link && (*link)->id != id) link = &(*link)->next;
    return link;
}

static void close_order(Order **link) {
    Order *order = *link;
    if (!order) return;
    *link = order->next;
    free(order);
    open_count--;
}

static Queue *counterparts(Book *book, const Order *order) {
    if (order->side == BUY) {
        for (; book->best_ask <= order->price; book->best_ask++)
            if (book->asks[book->best_ask].count) return &book->asks[book->best_ask];
    } else {
        for (; book->best_bid >= order->price; book->best_bid--)
            if (book->bids[book->best_bid].count) return &book->bids[book->best_bid];
    }
    return NULL;
}

static void settle(Account *account, int shares, int price) {
    account->cash -= shares * price;
    account->shares += shares;
    account->trades++;
}

static void place(Book *book, Order order) {
    for (Queue *queue; order.quantity > 0 && (queue = counterparts(book, &order));) {
        Order **link = link_to(queue->ids[queue->head]), *other = *link;
        if (other) {
            int traded = order.quantity < other->quantity ? order.quantity : other->quantity;
            int bought = order.side == BUY ? traded : -traded;
            settle(&accounts[order.trader], bought, other->price);
            settle(&accounts[other->trader], -bought, other->price);
            book->volume += traded;
            order.quantity -= traded;
            if ((other->quantity -= traded) > 0) break;
            close_order(link);
        }
        dequeue(queue);
    }
    if (order.quantity == 0) return;
    *link_to(order.id) = memcpy(malloc(sizeof order), &order, sizeof order);
    open_count++;
    enqueue(&(order.side == BUY ? book->bids : book->asks)[order.price], order.id);
    if (order.side == BUY && order.price > book->best_bid) book->best_bid = order.price;
    if (order.side == SELL && order.price < book->best_ask) book->best_ask = order.price;
}

static void handle(char *line) {
    char *fields[6] = {line};
    int count = 1;
    for (; *line; line++) {
        if (*line != ',' || count == 6) continue;
        *line = 0;
        fields[count++] = line + 1;
    }
    if (strcmp(fields[0], "cancel") == 0) {
        close_order(link_to(atoi(fields[1])));
        return;
    }
    if (count != 6) abort();
    Side side = strcmp(fields[0], "buy") == 0 ? BUY : SELL;
    place(book_of(fields[2]), (Order){atoi(fields[1]), atoi(fields[3]), atoi(fields[4]), atoi(fields[5]), side});
}

static char *put_field(char *end, unsigned number) {
    char digits[10];
    int count = 0;
    do digits[count++] = '0' + number % 10;
    while (number /= 10);
    *end++ = ',';
    while (count > 0) *end++ = digits[--count];
    *end = 0;
    return end;
}

static void order_line(Random *random, int id, char *line) {
    char *end = put_field(stpcpy(line, below(random, 101) < 50 ? "buy" : "sell"), id);
    *end++ = ',';
    end = stpcpy(end, SYMBOLS[below(random, sizeof SYMBOLS / sizeof *SYMBOLS)]);
    end = put_field(end, below(random, TRADERS));
    end = put_field(end, 30 + abs(id / 300 % 200 - 100) + below(random, 31));
    put_field(end, 1 + below(random, 99));
}

int main(void) {
    Random random = NEW_RANDOM;
    char line[64];
    for (int id = 1, orders = read_size(); id <= orders; id++) {
        order_line(&random, id, line);
        handle(line);
        if (id <= LIFETIME) continue;
        put_field(stpcpy(line, "cancel"), id - LIFETIME);
        handle(line);
    }
    i64 checksum = open_count;
    for (int slot = 0; slot < BOOK_SLOTS; slot++)
        if (books[slot]) checksum += books[slot]->volume;
    for (Account *account = accounts; account < accounts + TRADERS; account++)
        checksum = (checksum * 31 + llabs(account->cash) + abs(account->shares) + account->trades) % 1000000007;
    print_int(checksum);
}
