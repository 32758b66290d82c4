export default { displayName: 'beam-model', preset: '../../jest.preset.js' };
