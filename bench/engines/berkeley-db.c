/*
 * The Berkeley DB driver for the load benchmark. Usage:
 *   driver HOME (vendors NAME CITY... | load FILE | scan | find INDEX KEY | version)
 * A load is one bulk transaction. It sorts the rows first, so that each B-tree is written in key order.
 */
#include <db.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SKU, NAME, PRICE, QUANTITY, CATEGORY, VENDOR, COLUMNS };

/* A row being sorted. `key` is the cell to sort by, and `rank`, the row's position in sku order, breaks ties. */
typedef struct { char *key; char **cells; size_t rank; } Entry;

static DB_ENV *env;
static DB_TXN *txn;

static void check(int status, const char *doing) {
  if (status == 0) return;
  fprintf(stderr, "%s: %s\n", doing, status == -1 ? "failed" : db_strerror(status));
  exit(1);
}

static DBT text(const char *string) { return (DBT){.data = (void *)string, .size = strlen(string)}; }

static DB *open_tree(const char *name, u_int32_t flags) {
  DB *db;
  check(db_create(&db, env, 0), name);
  check(db->set_flags(db, flags), name);
  check(db->set_pagesize(db, 16384), name);
  check(db->open(db, txn, name, NULL, DB_BTREE, txn ? DB_CREATE : DB_RDONLY, 0), name);
  return db;
}

static DB *open_index(const char *column) {
  char name[32];
  snprintf(name, sizeof name, "by-%s.db", column);
  return open_tree(name, DB_DUPSORT);
}

/* Returns the CSV cell at *at, unquoted and NUL-terminated in place, and advances *at to the next cell. */
static char *take_cell(char **at) {
  char *cell = *at, *from = cell, *to = cell;
  if (*from == '"') {
    for (from++; *from != '"' || *++from == '"';) *to++ = *from++;
  } else {
    to = from += strcspn(from, ",\n");
  }
  *to = '\0';
  *at = from + 1;
  return cell;
}

static size_t read_rows(const char *path, Entry **entries) {
  FILE *file = fopen(path, "r");
  check(file ? fseek(file, 0, SEEK_END) : -1, path);
  size_t size = ftell(file), rows = 0;
  char *all = calloc(size + 1, 1);
  rewind(file);
  check(all && fread(all, 1, size, file) == size ? 0 : -1, path);
  char *at = strchr(all, '\n') + 1;
  for (char *end = at; (end = strchr(end, '\n')); end++) rows++;
  char **cells = malloc(rows * COLUMNS * sizeof *cells);
  *entries = malloc(rows * sizeof **entries);
  for (size_t cell = 0; cell < rows * COLUMNS; cell++) cells[cell] = take_cell(&at);
  for (size_t row = 0; row < rows; row++) (*entries)[row] = (Entry){.cells = cells + row * COLUMNS};
  return rows;
}

static int compare(const void *left, const void *right) {
  const Entry *a = left, *b = right;
  int order = strcmp(a->key, b->key);
  return order ? order : (a->rank > b->rank) - (a->rank < b->rank);
}

static void sort_by(int column, Entry *entries, size_t rows) {
  for (size_t row = 0; row < rows; row++) entries[row].key = entries[row].cells[column];
  qsort(entries, rows, sizeof *entries, compare);
}

static void put_items(Entry *entries, size_t rows) {
  DB *items = open_tree("items.db", 0);
  DBC *cursor;
  check(items->cursor(items, txn, &cursor, DB_CURSOR_BULK), "items");
  sort_by(SKU, entries, rows);
  for (size_t row = 0; row < rows; row++) {
    char record[512], *end = record;
    for (int column = NAME; column < COLUMNS; column++) end = stpcpy(stpcpy(end, "\t"), entries[row].cells[column]);
    DBT key = text(entries[row].key), value = {.data = record, .size = end - record};
    check(cursor->put(cursor, &key, &value, DB_KEYLAST), "items");
    entries[row].rank = row;
  }
  check(cursor->close(cursor), "items");
}

static void put_index(const char *name, int column, DB *parents, Entry *entries, size_t rows) {
  DB *index = open_index(name);
  DBC *cursor;
  check(index->cursor(index, txn, &cursor, DB_CURSOR_BULK), name);
  sort_by(column, entries, rows);
  for (size_t row = 0; row < rows; row++) {
    DBT key = text(entries[row].key), sku = text(entries[row].cells[SKU]);
    int is_new_key = row == 0 || strcmp(entries[row].key, entries[row - 1].key) != 0;
    if (parents && is_new_key) check(parents->exists(parents, txn, &key, 0), entries[row].key);
    check(cursor->put(cursor, &key, &sku, DB_KEYLAST), name);
  }
  check(cursor->close(cursor), name);
}

static void load(const char *path) {
  Entry *entries;
  size_t rows = read_rows(path, &entries);
  put_items(entries, rows);
  put_index("name", NAME, NULL, entries, rows);
  put_index("vendor", VENDOR, open_tree("vendors.db", 0), entries, rows);
}

static void add_vendors(char **words) {
  DB *vendors = open_tree("vendors.db", 0);
  for (; *words; words += 2) {
    DBT name = text(words[0]), city = text(words[1]);
    check(vendors->put(vendors, txn, &name, &city, 0), "vendors");
  }
}

static void print_item(DBT *sku, DBT *record) {
  printf("%.*s%.*s\n", (int)sku->size, (char *)sku->data, (int)record->size, (char *)record->data);
}

static void scan(void) {
  DB *items = open_tree("items.db", 0);
  DBC *cursor;
  DBT sku = {0}, record = {0};
  check(items->cursor(items, NULL, &cursor, 0), "items");
  while (cursor->get(cursor, &sku, &record, DB_NEXT) == 0) print_item(&sku, &record);
  check(cursor->close(cursor), "items");
}

static void find(const char *name, const char *wanted) {
  DB *items = open_tree("items.db", 0), *index = open_index(name);
  DBC *cursor;
  DBT key = text(wanted), sku = {0}, record = {0};
  check(index->cursor(index, NULL, &cursor, 0), name);
  for (u_int32_t move = DB_SET; cursor->get(cursor, &key, &sku, move) == 0; move = DB_NEXT_DUP) {
    check(items->get(items, NULL, &sku, &record, 0), "items");
    print_item(&sku, &record);
  }
  check(cursor->close(cursor), name);
}

int main(int argc, char **argv) {
  check(argc >= 3 ? 0 : -1, "reading the arguments");
  const char *command = argv[2];
  if (strcmp(command, "version") == 0) {
    printf("%d.%d.%d\n", DB_VERSION_MAJOR, DB_VERSION_MINOR, DB_VERSION_PATCH);
    return 0;
  }
  int reads = strcmp(command, "scan") == 0 || strcmp(command, "find") == 0;

  /* One thread in one process needs no locks. */
  check(db_env_create(&env, 0), "environment");
  check(env->set_cachesize(env, 1, 0, 1), "cache");
  check(env->set_lg_bsize(env, 16 << 20), "log buffer");
  check(env->set_lg_max(env, 64 << 20), "log size");
  u_int32_t subsystems = DB_INIT_MPOOL | (reads ? 0 : DB_INIT_LOG | DB_INIT_TXN);
  check(env->open(env, argv[1], DB_CREATE | DB_PRIVATE | subsystems, 0), argv[1]);
  if (!reads) check(env->txn_begin(env, NULL, &txn, DB_TXN_BULK), "begin");

  if (strcmp(command, "load") == 0) load(argv[3]);
  else if (strcmp(command, "vendors") == 0) add_vendors(argv + 3);
  else if (strcmp(command, "find") == 0) find(argv[3], argv[4]);
  else scan();

  if (!reads) {
    check(txn->commit(txn, DB_TXN_SYNC), "commit");
    check(env->txn_checkpoint(env, 0, 0, DB_FORCE), "checkpoint");
    check(env->log_archive(env, NULL, DB_ARCH_REMOVE), "removing logs");
  }
  /* Closing the environment also closes its databases. */
  env->close(env, DB_FORCESYNC);
  return 0;
}
