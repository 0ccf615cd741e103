apiVersion: v1
kind: Service
metadata:
  name: valvesizer
spec:
  selector:
    app.kubernetes.io/name: valvesizer
  ports:
    - name: http
      port: 80
      targetPort: http
