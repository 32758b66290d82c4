export default { displayName: 'joint-fit', preset: '../../jest.preset.js' };
