# Writes the files beside it, which have what DuckDB does not write. They come from pyarrow 25.
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq


def write(name, table, **options):
    pq.write_table(table, Path(__file__).with_name(f'{name}.parquet'), store_schema=False, write_statistics=False, **options)


times = [datetime(2024, 2, 29, 12, 30, 0, 123456), None, datetime(1, 1, 1), datetime(1969, 12, 31, 23, 59, 59, 999999)]
write('int96', pa.table({'t': times}), use_deprecated_int96_timestamps=True)

required = pa.struct([pa.field('a', pa.int32(), nullable=False)])
table = pa.table({
    'yes': [True, None, False],
    'text': ['ab' * 40, None, 'ab' * 40 + 'c'],
    'list': [[1, None], None, []],
    'structs': pa.array([[{'a': 1}, None], [], None], pa.list_(required)),
    'none': pa.nulls(3),
    'price': pa.array([Decimal('-1.25'), None, Decimal(3)], pa.decimal128(9, 2)),
    'long': [5, None, 1 - 2**53],
})
write('v2-dictionaries', table, data_page_version='2.0', compression='lz4', write_page_checksum=True)
encodings = {'yes': 'RLE', 'text': 'DELTA_BYTE_ARRAY', 'price': 'BYTE_STREAM_SPLIT', 'long': 'DELTA_BINARY_PACKED'}
write('v2-encodings', table, data_page_version='2.0', use_dictionary=False, column_encoding=encodings, data_page_size=1, write_batch_size=1)
