import numpy as np
from astropy.io import fits

i = np.arange(40)
column = fits.Column
table = fits.BinTableHDU.from_columns([
    column('bits', '11X', array=np.zeros((40, 11), bool)),
    column('heap', 'PJ()', array=[np.arange(k % 3) for k in i]),
    column('vector', '3E', array=np.ones((40, 3))),
    column('TIME', 'K', unit='s', bzero=2**63, array=(3600 + i).astype('u8')),
    column('FREQ', 'J', unit='kHz', array=156000 + 500 * (i % 2)),
    column('POWER', 'I', null=-1, array=np.where(i == 7, -1, 2 * i)),
], name='DRIFT')
table.header.update(MJDREF=51638.0, TSCAL6=0.25, TZERO6=1.0)
fits.HDUList([fits.PrimaryHDU(np.zeros((3, 3))), table]).writeto('astropy.fits', overwrite=True)
