export default { displayName: 'pattern-synthesis', preset: '../../jest.preset.js' };
