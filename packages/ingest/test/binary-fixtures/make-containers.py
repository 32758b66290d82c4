"""Writes the 40 rows of the tests in each container, with that container's own library. Run it in this folder."""
import datetime
import h5py
import netCDF4
import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.feather
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

i = np.arange(40)
start = datetime.datetime(2000, 4, 4, 1)
unix = 954810000.0 + i
stamps = [start + datetime.timedelta(seconds=int(s)) for s in i]
mhz = 156 + i % 2 / 2
power = np.where(i == 7, np.nan, 1 + i / 2)
SINCE = 'seconds since 2000-04-04 01:00:00'

frame = pd.DataFrame({'time': pd.to_datetime(unix, unit='s', utc=True), 'frequency_mhz': mhz, 'power': power})
frame['note'] = pd.Categorical(['simulated'] * 40)
table = pa.Table.from_pandas(frame).replace_schema_metadata()
for codec in ['lz4', 'zstd']:
    pa.feather.write_feather(table, f'{codec}.feather', compression=codec, chunksize=25)
    # Buffers of several blocks, which refer to each other.
    pa.feather.write_feather(pa.table({'n': np.arange(40000.0) % 251}), f'long-{codec}.feather', compression=codec)
pa.feather.write_feather(pa.table({'n': np.zeros(2**24)}), 'bomb.feather', compression='zstd', chunksize=2**24)


def netcdf(name, form, unlimited):
    with netCDF4.Dataset(name, 'w', format=form) as file:
        file.createDimension('sample', None if unlimited else 40)
        file.createVariable('clock', 'i4', 'sample').units = SINCE
        file['clock'][:] = i
        file.createVariable('frequency', 'f8', 'sample').units = 'kHz'
        file['frequency'][:] = mhz * 1000
        packed = file.createVariable('power', 'i2', 'sample', fill_value=-99, zlib=form == 'NETCDF4')
        packed.setncatts({'scale_factor': 0.25, 'add_offset': 10.0})
        packed[:] = np.ma.array(np.nan_to_num(power), mask=np.isnan(power))


netcdf('packed.nc', 'NETCDF4', False)
netcdf('classic.nc', 'NETCDF3_CLASSIC', True)
netcdf('offset64.nc', 'NETCDF3_64BIT_OFFSET', False)
netcdf('data64.nc', 'NETCDF3_64BIT_DATA', True)

# Frequency by polarisation by time, the first and last of one length. The last time and one power were never written.
for name, form in [('cube.nc', 'NETCDF4'), ('cube-classic.nc', 'NETCDF3_CLASSIC')]:
    with netCDF4.Dataset(name, 'w', format=form) as file:
        for axis, length in [('time', 3), ('freq', 3), ('pol', 2), ('letters', 4), ('gate', 5)]:
            file.createDimension(axis, length)
        file.northangle = 200.0
        file.createVariable('time', 'f8', 'time')[:2] = unix[:2]
        file.createVariable('freq', 'f4', 'freq').units = 'GHz'
        file['freq'][:] = [1, 1.5, 2]
        if form == 'NETCDF4':
            file.createVariable('pol', str, 'pol')[:] = np.array(['H', 'V'], object)
        else:
            file.createVariable('pol', 'S1', ('pol', 'letters'))[:] = np.array([b'H', b'V'], 'S4').view('S1').reshape(2, 4)
        file.createVariable('azi', 'f4', 'time')[:] = [10, 11, 12]
        file.createVariable('elv', 'f4', 'time')[:] = [40, 41, 42]
        file.createVariable('power', 'f4', ('freq', 'pol', 'time')).units = 'dBm'
        f, p, t = np.indices((3, 2, 3))
        file['power'][:] = np.ma.array(100 * t + 10 * f + p + 1, mask=(f == 2) & (p == 1) & (t == 1))
        file.createVariable('echo', 'f4', ('time', 'gate'))[:] = 1

with h5py.File('group.h5', 'w', userblock_size=512) as file:
    file['night/time'] = np.array([stamp.isoformat() + 'Z' for stamp in stamps], 'S')
    file['night/frequency'] = (mhz * 1e6).astype('>f8')
    file['night/frequency'].attrs['unit'] = 'Hz'
    file.create_dataset('night/power', data=np.nan_to_num(power, nan=-1), compression='gzip', shuffle=True, fletcher32=True)
    file['night/power'].attrs['missing_value'] = -1
    file.create_dataset('night/spare', data=np.zeros(40), compression='lzf')
    file['night/elsewhere'] = h5py.ExternalLink('absent.h5', '/')
for name, types in [('compound', '<f8 <f4 <f8'), ('compound-big', '>f8 >f4 >f8'), ('compound-mixed', '<f8 >f4 >f8')]:
    with h5py.File(f'{name}.h5', 'w', libver='latest') as file:
        fields = [*zip(['time', 'frequency_mhz', 'power'], types.split()), ('note', 'S3'), ('count', 'u1')]
        file['samples'] = np.array([(*row, b'sim', 1) for row in zip(unix, mhz, power)], fields)
with h5py.File('scans.h5', 'w', libver='latest') as file:
    file.attrs['frequency_mhz'] = 1420.4
    for scan in [0, 1]:
        for name, values in [('time', unix[:2] + 2 * scan), ('power', [1, 2]), ('az', [scan + 5] * 2), ('el', [9, 9])]:
            file[f'scan{scan}/{name}'] = values
with h5py.File('bomb.h5', 'w', libver='latest') as file:
    file.attrs['frequency_mhz'] = 1420.4
    for name in ['time', 'power']:
        file.create_dataset(name, (4 * 10**7,), 'f8', chunks=(10**6,))
with h5py.File('square.h5', 'w', libver='latest') as file:
    file['time'], file['frequency_mhz'], file['power'] = unix[:2], mhz[:2], np.eye(2)
with h5py.File('filterbank.h5', 'w', libver='latest') as file:
    file.attrs['CLASS'] = 'FILTERBANK'
    file['data'] = np.ones((2, 1, 3))

cells = [None if np.isnan(value) else value for value in power]
book = openpyxl.Workbook()
book.epoch = CALENDAR_MAC_1904
for row in [('time', 'frequency_mhz', 'power'), *zip(stamps, mhz, cells)]:
    book.active.append(row)
book.save('1904.xlsx')

# As a person lays one out: notes first, a title, a margin, a row of units, and the date apart from the time.
with xlsxwriter.Workbook('laid-out.xlsx') as book:
    book.add_worksheet('Notes').write('A1', 'A simulated night')
    sheet = book.add_worksheet('Night')
    day, clock, level = (book.add_format({'num_format': code}) for code in [14, 'h:mm', '0.0 "d.u."'])
    sheet.write('B1', 'Drift of "Cygnus" & the rest')
    sheet.write_row('B3', ['Date', 'Time', 'Frequency'])
    sheet.write_rich_string('E3', 'Po', book.add_format({'bold': True}), 'wer')
    sheet.write('D4', 'MHz')
    for row, stamp in enumerate(stamps):
        sheet.write_datetime(row + 4, 1, stamp.date(), day)
        sheet.write_datetime(row + 4, 2, stamp.time(), clock)
        sheet.write(row + 4, 3, mhz[row])
        sheet.write_formula(row + 4, 4, '=NA()' if row == 7 else f'={power[row]}', level, cells[row] or '#N/A')
