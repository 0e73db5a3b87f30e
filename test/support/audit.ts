export const party = (number, fields = {}) => ({
  id: `id-${number}`,
  number,
  username: `user-${number}`,
  email: null,
  name: null,
  tenant: null,
  ...fields,
});

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
