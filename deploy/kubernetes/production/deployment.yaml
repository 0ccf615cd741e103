apiVersion: apps/v1
kind: Deployment
metadata:
  name: valvesizer
spec:
  template:
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: valvesizer
      containers:
        - name: valvesizer
          env:
            # Not optional: without the secret the pods wait, and do not start open to all.
            - name: VALVESIZER_API_KEYS
              valueFrom:
                secretKeyRef:
                  name: valvesizer
                  key: api-keys
