export default { displayName: 'scan-law', preset: '../../jest.preset.js' };
